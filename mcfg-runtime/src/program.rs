//! The two back ends behind one interface: generated code and the interpreter.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::ops::Deref;

use crate::chart::Chart;
use crate::tables::Tables;

/// An executable plan.
///
/// Both back ends make the same calls on the chart in the same order, which is why they agree even
/// on the order of trees.
pub trait Program: Send + Sync {
    /// The plan's tables.
    fn tables(&self) -> &Tables;

    /// Takes items off the chart's agenda and steps them until none is left.
    fn close(&self, chart: &mut Chart);
}

/// A cheaply cloned reference to a [`Program`].
#[derive(Clone)]
pub enum Handle {
    /// Generated code.
    Static(&'static dyn Program),
    /// A grammar loaded at run time.
    #[cfg(target_has_atomic = "ptr")]
    Shared(Arc<dyn Program>),
}

impl Deref for Handle {
    type Target = dyn Program;

    #[inline]
    fn deref(&self) -> &Self::Target {
        match self {
            Handle::Static(program) => *program,
            #[cfg(target_has_atomic = "ptr")]
            Handle::Shared(program) => &**program,
        }
    }
}
