//! Reductions, one to a file.

mod face_classes;
mod flattening;
mod liveness;
mod slicing;

pub use face_classes::FaceClasses;
pub use flattening::flattened;
pub use liveness::{Live, Liveness};
pub use slicing::sliced;
