//! What the vectors cannot show: all code points, threads, memory.

mod columns;
mod memory;
mod unicode;
