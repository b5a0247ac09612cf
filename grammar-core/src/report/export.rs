//! A grammar in another form.

use crate::base::cancel::Cancel;
use crate::base::limits::{RequestError, Stop};
use crate::document::Document;
use crate::export::{Export, ExportOptions, Format, finite, nltk};
use crate::features::compile::Patience;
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
        let plain = self.plain(Patience::Full, cancel).map_err(Stop::from)?;
        if let Some(why) = plain.grammar().unlisted() {
            let why = why.trim_end_matches('.');
            return Err(RequestError::Limit(format!(
                "this grammar cannot be exported. {why}"
            )));
        }
        let watch = Watch {
            max_states: options.max_states,
            cancel,
            progress,
        };
        match format {
            Format::Affix => crate::export::affix::export(&plain.analysis, options, cancel),

            Format::Augmented => Ok(crate::export::augmented::write(
                &plain.analysis,
                options.max_states,
                cancel,
                progress,
            )?),

            Format::Nltk => nltk::export(&plain.analysis, &watch),
            Format::Coordinate | Format::Jsgf | Format::Dot | Format::Att => {
                finite::export(plain, format, options, &watch)
            }
        }
    }
}
