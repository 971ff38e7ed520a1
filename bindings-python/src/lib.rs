//! isomac's python binding.
