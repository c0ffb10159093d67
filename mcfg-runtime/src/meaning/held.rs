//! Tables that are either generated code's or a loaded grammar's.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::ops::Deref;

/// A cheaply cloned reference.
#[derive(Clone, Debug)]
pub enum Held<T: 'static> {
    /// To a static of generated code.
    Static(&'static T),
    /// To what was made at run time.
    #[cfg(target_has_atomic = "ptr")]
    Shared(Arc<T>),
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        match self {
            Held::Static(value) => value,
            #[cfg(target_has_atomic = "ptr")]
            Held::Shared(value) => value,
        }
    }
}
