//! A grammar in another form.

use crate::base::cancel::Cancel;
use crate::base::limits::RequestError;
use crate::document::Document;
use crate::export::{Export, ExportOptions, Format, finite, nltk};
use crate::parse::transducer::Watch;

impl Document {
    /// `progress` is told how many states have been built, now and then.
    pub fn export(
        &self,
        format: Format,
        options: &ExportOptions,
        cancel: &Cancel,
        progress: &dyn Fn(usize),
    ) -> Result<Export, RequestError> {
        (self.require_productions("export")).map_err(RequestError::Usage)?;
        let watch = Watch {
            max_states: options.max_states,
            cancel,
            progress,
        };
        match format {
            Format::Affix => crate::export::affix::export(&self.analysis, options, cancel),

            Format::Augmented => Ok(crate::export::augmented::write(
                &self.analysis,
                options.max_states,
                cancel,
                progress,
            )?),

            Format::Nltk => nltk::export(&self.analysis, &watch),
            Format::Coordinate | Format::Jsgf | Format::Dot | Format::Att => {
                finite::export(self, format, options, &watch)
            }
        }
    }
}
