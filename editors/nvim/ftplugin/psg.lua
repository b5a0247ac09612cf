-- Written by editors/generate.mts from editors/languages.json.
require('paratax.buffer').set_up('#')
