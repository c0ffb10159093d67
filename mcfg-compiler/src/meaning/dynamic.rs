//! Meanings for grammars loaded at run time.

use mcfg_runtime::meaning::__private::Held;
use mcfg_runtime::meaning::Translator;

use crate::dynamic::Dynamic;

impl Dynamic {
    /// A translator between sentences and their meanings, if the grammar has `meaning` declarations.
    pub fn translator(&self) -> Option<Translator<Self>> {
        let meanings = self.__compiled().meanings.as_ref()?;
        Some(Translator::__new(self.parser(), Held::Shared(meanings.tables.clone())))
    }
}
