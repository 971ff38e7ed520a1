//! isomac's node binding.
