//! Keeps the library loaded once it has used threads.
//!
//! Rust's runtime then takes a thread-local key, and never gives it back. A host that loads and
//! unloads the library again and again would run out of keys, and abort. Asking the loader at run
//! time also covers a plug-in that has the static library within it, which a linker flag would not.

#![allow(unsafe_code, reason = "only the system can do this")]

use std::sync::Once;

pub fn stay_loaded() {
    static STAYS: Once = Once::new();
    STAYS.call_once(stay);
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn stay() {
    use std::ffi::{c_char, c_int, c_void};

    type Open = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
    // SAFETY: zeros are a valid `Dl_info`, the names are terminated strings, and `dlopen` has this
    // type. It is looked up, because a static program that names it gets a warning from its linker.
    unsafe {
        let mut place: libc::Dl_info = std::mem::zeroed();
        let open: Option<Open> =
            std::mem::transmute(libc::dlsym(libc::RTLD_DEFAULT, c"dlopen".as_ptr()));
        if let Some(open) = open.filter(|_| libc::dladdr(stay as *const c_void, &mut place) != 0) {
            open(place.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
        // A library that is part of the program itself is not found, which is no fault of the host's.
        libc::dlerror();
    }
}

/// musl never unloads a library, and macOS none that has thread-local variables.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn stay() {}
