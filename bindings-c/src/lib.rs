//! isomac's c binding.
