//! Names the shared library as it is installed: the core's crate has taken `isomac` in the build folder.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    let target = |property| std::env::var(format!("CARGO_CFG_TARGET_{property}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libisomac.{major}.dylib");
    } else if target("FAMILY") == "unix" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libisomac.so.{major}");
    }
}
