//! Mapping a stream on all cores, in order.

use std::num::NonZero;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

/// How many results each thread may be ahead of the one that is awaited.
const WINDOW: usize = 256;

/// How long a result may take before it counts as [late](Ordered::next).
const PATIENCE: Duration = Duration::from_millis(1);

/// The results of [`map`]: for each item in turn, the channel on which its result will come.
pub struct Ordered<R>(Receiver<Receiver<R>>);

/// Applies a clone of `work` to each of `items`, on `threads` threads or else on one for each core.
///
/// The threads are not joined: once the results are not wanted, one may be waiting for input that
/// never comes.
pub fn map<T, R: Send + 'static>(
    items: impl Iterator<Item = T> + Send + 'static,
    threads: Option<NonZero<usize>>,
    work: impl FnMut(T) -> R + Clone + Send + 'static,
) -> Ordered<R> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = threads.map_or(cores, |threads| threads.get().min(cores));
    let (order, results) = mpsc::sync_channel(WINDOW * threads);
    let source = Arc::new(Mutex::new((items.fuse(), order)));
    for _ in 0..threads {
        let (source, mut work) = (source.clone(), work.clone());
        // Taking an item and its place in the order is one step.
        let take = move || {
            let (items, order) = &mut *source.lock().expect("reading does not panic");
            let (item, (sender, receiver)) = (items.next()?, mpsc::sync_channel(1));
            order.send(receiver).ok().map(|()| (item, sender))
        };
        thread::spawn(move || {
            std::iter::from_fn(take).try_for_each(|(item, sender)| sender.send(work(item)).ok())
        });
    }
    Ordered(results)
}

impl<R> Ordered<R> {
    /// The next result. If it is late, `idle` is called before the wait.
    pub fn next<E>(&self, mut idle: impl FnMut() -> Result<(), E>) -> Result<Option<R>, E> {
        let Some(channel) = receive(&self.0, &mut idle)? else { return Ok(None) };
        Ok(Some(receive(&channel, &mut idle)?.expect("the work does not panic")))
    }
}

fn receive<T, E>(
    channel: &Receiver<T>,
    idle: &mut impl FnMut() -> Result<(), E>,
) -> Result<Option<T>, E> {
    match channel.recv_timeout(PATIENCE) {
        Ok(value) => Ok(Some(value)),
        Err(_) => idle().map(|()| channel.recv().ok()),
    }
}
