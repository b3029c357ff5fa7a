//! A thread pool that is kept between frames, and survives `fork`.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::{io, iter, mem, process, thread};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};

pub(crate) fn core_count() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// Starts its threads when they are first needed, and again in the child of a `fork`, which
/// inherits none.
#[derive(Default)]
pub(crate) struct Pool {
    /// The threads, and the process that they run in.
    started: Option<(ThreadPool, u32)>,
}

impl Pool {
    /// Does all jobs at once, the first on the calling thread.
    pub(crate) fn run<T: Send>(
        &mut self,
        jobs: &mut [T],
        work: impl Fn(&mut T) + Sync,
    ) -> Result<()> {
        let Some((own, others)) = jobs.split_first_mut() else { return Ok(()) };
        self.run_beside(others, &work, || work(own))
    }

    /// Does tasks in order on `threads` threads. The calling one asks `proceed` before each of its
    /// own, with the number handed out so far. A break or a failure ends the work, once the tasks
    /// in hand are done.
    pub(crate) fn for_each<T>(
        &mut self,
        threads: usize,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<()> + Sync,
        mut proceed: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<()> {
        let queue = Mutex::new(Queue { tasks, taken: 0, outcome: Ok(()) });
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let do_next = || {
            let task = lock().take()?;
            work(task).map_err(|error| lock().outcome = Err(error)).ok()
        };
        let help = |(): &mut ()| iter::from_fn(do_next).for_each(drop);
        self.run_beside(&mut vec![(); threads - 1], &help, || {
            loop {
                let taken = lock().taken;
                if proceed(taken).is_break() {
                    lock().outcome = Err(Error::stopped());
                }
                if do_next().is_none() {
                    break;
                }
            }
        })?;
        queue.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
    }

    /// Does each job on a thread of the pool while the calling thread does `own`.
    pub(crate) fn run_beside<T: Send>(
        &mut self,
        jobs: &mut [T],
        work: &(impl Fn(&mut T) + Sync),
        own: impl FnOnce(),
    ) -> Result<()> {
        if jobs.is_empty() {
            own();
        } else {
            self.at_least(jobs.len())?.in_place_scope(|scope| {
                jobs.iter_mut().for_each(|job| scope.spawn(|_| work(job)));
                own();
            });
        }
        Ok(())
    }

    fn at_least(&mut self, count: usize) -> Result<&ThreadPool> {
        let threads = match self.take_own().filter(|own| own.current_num_threads() >= count) {
            Some(threads) => threads,
            None => ThreadPoolBuilder::new()
                .num_threads(count)
                .build()
                .map_err(|cause| io::Error::other(format!("cannot start threads: {cause}")))?,
        };
        Ok(&self.started.insert((threads, process::id())).0)
    }

    fn take_own(&mut self) -> Option<ThreadPool> {
        let (threads, owner) = self.started.take()?;
        if owner != process::id() {
            // Stopping them takes locks that may have been held at the moment of the fork.
            mem::forget(threads);
            return None;
        }
        Some(threads)
    }
}

struct Queue<I> {
    tasks: I,
    taken: usize,
    outcome: Result<()>,
}

impl<I: Iterator> Queue<I> {
    fn take(&mut self) -> Option<I::Item> {
        self.outcome.as_ref().ok()?;
        self.tasks.next().inspect(|_| self.taken += 1)
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.take_own();
    }
}
