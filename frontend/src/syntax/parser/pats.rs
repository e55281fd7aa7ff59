//! The grammar of patterns.

use super::{Parsed, Parser};
use crate::syntax::SyntaxKind::*;

impl Parser<'_> {
    pub(super) fn pat(&mut self) -> Parsed {
        let mark = self.mark();
        self.layered_pat()?;
        if self.at(Bar) {
            self.require(self.features.or_pats, "an or-pattern", "allowOrPats");
            self.bump();
            self.separated(Bar, Self::layered_pat)?;
            self.wrap(mark, OrPat);
        }
        Ok(())
    }

    fn layered_pat(&mut self) -> Parsed {
        self.nested(|p| {
            let mark = p.mark();
            if p.juxtaposed(Self::at_atomic_pat, Self::atomic_pat)? {
                p.wrap(mark, Flat);
            }
            p.constraints(mark)?;
            if p.eat(As) {
                p.layered_pat()?;
                p.wrap(mark, LayeredPat);
            }
            Ok(())
        })
    }

    fn at_atomic_pat(&self) -> bool {
        let kind = self.peek();
        matches!(kind, Alphanumeric | Symbolic | Qualified | Star | Op | Underscore)
            || matches!(kind, Int | Word | Real | Char | String)
            || matches!(kind, LParen | LBracket | LBrace | HashBracket)
    }

    /// One or more.
    pub(super) fn atomic_pats(&mut self) -> Parsed {
        self.juxtaposed(Self::at_atomic_pat, Self::atomic_pat).map(drop)
    }

    fn atomic_pat(&mut self) -> Parsed {
        match self.peek() {
            Star => self.bump_as(Symbolic),
            Op => self.introduced(OpName, Self::long_name)?,
            LParen => {
                let mark = self.mark();
                let count = self.bracketed(RParen, Self::pat)?;
                self.wrap(mark, if count == 1 { Paren } else { Tuple });
            }
            LBracket => self.node(List, |p| p.bracketed(RBracket, Self::pat).map(drop))?,
            HashBracket => {
                self.require(self.features.vector_pats, "a vector pattern", "allowVectorPats");
                self.node(Vector, |p| p.bracketed(RBracket, Self::pat).map(drop))?;
            }
            LBrace => self.node(Record, |p| p.bracketed(RBrace, Self::pat_row).map(drop))?,
            _ if self.at_atomic_pat() => self.bump(),
            _ => return self.expected("a pattern"),
        }
        Ok(())
    }

    fn pat_row(&mut self) -> Parsed {
        if self.eat(Ellipsis) {
            return if self.at(RBrace) { Ok(()) } else { self.expected("`}` after `...`") };
        }
        if self.at(Int) || self.nth(1) == Equals {
            return self.node(Row, |p| {
                p.label()?;
                p.expect(Equals)?;
                p.pat()
            });
        }
        self.node(PunRow, |p| {
            p.label()?;
            p.annotation()?;
            if p.eat(As) { p.pat() } else { Ok(()) }
        })
    }
}
