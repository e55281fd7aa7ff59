//! Reports types that grow too large, and programs that take too much work to check.

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::Elaborator;
use crate::span::Span;

pub const TYPE_SIZE_HINT: &str = "raise the limit with `--max-type-size`";

impl Elaborator {
    /// Reports a type that has grown too large since the last call.
    pub(in crate::elaborate) fn check_type_size(&mut self, span: Span) {
        if !self.must_stop(span) && std::mem::take(&mut self.types.too_large) {
            let limit = self.options.max_type_size;
            let error = Diagnostic::error(Code::Limit, span, "a type here is too large")
                .with_note(format!("a type may have up to {limit} distinct parts"));
            self.report(error.with_hint(TYPE_SIZE_HINT));
        }
    }

    /// Whether the phrase is to be skipped, since the limit on work is reached. That is an error.
    #[inline]
    pub(in crate::elaborate) fn must_stop(&mut self, span: Span) -> bool {
        if self.types.is_exhausted() && !self.clues.stopped {
            self.stop(span);
        }
        self.clues.stopped
    }

    /// Lets an interactive session go on after the error that stopped one of its inputs.
    pub(in crate::elaborate) fn resume(&mut self) {
        if self.errors == 0 && std::mem::take(&mut self.clues.stopped) {
            self.types.forget_work();
        }
    }

    #[cold]
    fn stop(&mut self, span: Span) {
        let error =
            Diagnostic::error(Code::Limit, span, "the program takes too much work to check")
                .with_label("checking stopped here")
                .with_note("very large types or structures are used very many times");
        self.report(error.with_hint(TYPE_SIZE_HINT));
        self.clues.stopped = true;
    }
}
