"""nltk_features.py GRAMMAR SENTENCES: what `paratax test` does, with NLTK's feature parser.

The first line that it prints is the CPU time of loading the grammar.
"""

import inspect
import re
import sys
import time
from pathlib import Path

import nltk

text, sentences = (Path(name).read_text("latin-1") for name in sys.argv[1:])
before = time.process_time()
grammar = nltk.grammar.FeatureGrammar.fromstring(text)
print(time.process_time() - before)
# A sentence can pass the time limit that newer versions of NLTK have.
limits = inspect.signature(nltk.FeatureChartParser).parameters.keys() & {"max_time"}
parser = nltk.FeatureChartParser(grammar, **dict.fromkeys(limits))
samples = re.findall(r"^(\d+) *:(.*)", sentences, re.MULTILINE)
passed = sum(len(list(parser.parse(words.split()))) == int(count) for count, words in samples)
print(f"{passed} passed, {len(samples) - passed} failed")
sys.exit(passed < len(samples))
