//! What the vectors cannot show: all code points, threads, memory.

mod allocator;
mod columns;
mod memory;
mod unicode;
