#!/usr/bin/env bash
# rustdoc's JSON is unstable. Set for all of cargo, this variable would rerun build scripts and rebuild the workspace.
RUSTC_BOOTSTRAP=1 exec rustdoc "$@"
