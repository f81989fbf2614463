//! Checks of the pointers that come in, and ownership of the objects that go out.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::ptr;

use super::status::Fault;

/// Refuses NULL.
pub(super) fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Fault> {
    pointer.ok_or_else(|| Fault::usage(format!("`{name}` is NULL: pass a valid pointer")))
}

/// Checks the output argument for a new object and sets it to NULL, so that the caller can free it even if the
/// call fails.
pub(super) fn cleared_output<'a, T>(
    place: Option<&'a mut MaybeUninit<*mut T>>,
    name: &str,
) -> Result<&'a mut *mut T, Fault> {
    Ok(required(place, name)?.write(ptr::null_mut()))
}

/// Refuses a struct that was not zeroed, or that uses fields of a later version.
pub(super) fn check_reserved(words: &[u64], name: &str) -> Result<(), Fault> {
    if words.iter().all(|&word| word == 0) {
        return Ok(());
    }
    Err(Fault::usage(format!(
        "`{name}.reserved` is not zero: start the struct from zeros, \
         and use a library at least as new as the header"
    )))
}

/// The caller's array, which may be NULL if it is empty.
///
/// # Safety
///
/// A pointer that passes the checks must lead to `length` items that stay unchanged for `'a`.
pub(super) unsafe fn array<'a, T>(
    first: *const T,
    length: usize,
    name: &str,
) -> Result<&'a [T], Fault> {
    let fault = match length {
        0 => return Ok(&[]),
        _ if first.is_null() => "is NULL",
        _ if !first.is_aligned() => "is not aligned",
        _ if length > isize::MAX as usize / size_of::<T>() => "is longer than memory",
        // SAFETY: the pointer is aligned and not NULL, and the caller vouches for the items.
        _ => return Ok(unsafe { std::slice::from_raw_parts(first, length) }),
    };
    Err(Fault::usage(format!(
        "`{name}`, of length {length}, {fault}: pass an array and its length"
    )))
}

/// The caller's array for results, which is empty if it is NULL.
///
/// # Safety
///
/// An aligned pointer that is not NULL must lead to room for `length` items that nothing else uses for `'a`.
pub(super) unsafe fn output_array<'a, T>(
    first: *mut T,
    length: usize,
    name: &str,
) -> Result<&'a mut [MaybeUninit<T>], Fault> {
    match first {
        _ if first.is_null() => Ok(&mut []),
        _ if !first.is_aligned() => {
            Err(Fault::usage(format!("`{name}` is not aligned: pass an array")))
        }
        // SAFETY: the pointer is aligned and not NULL, and the caller vouches for the room.
        _ => Ok(unsafe { std::slice::from_raw_parts_mut(first.cast(), length) }),
    }
}

/// A string from the caller, or NULL.
#[derive(Clone, Copy)]
pub(super) struct CText<'a>(Option<&'a CStr>);

impl<'a> CText<'a> {
    /// # Safety
    ///
    /// `first` must be NULL, or lead to a terminated string that stays unchanged for `'a`.
    pub unsafe fn new(first: *const c_char) -> Self {
        // SAFETY: the pointer is not NULL, and the caller vouches for the rest.
        Self((!first.is_null()).then(|| unsafe { CStr::from_ptr(first) }))
    }

    pub fn optional(self, name: &str) -> Result<Option<&'a str>, Fault> {
        let fault = |_| Fault::usage(format!("`{name}` is not UTF-8: convert it"));
        self.0.map(|text| text.to_str().map_err(fault)).transpose()
    }

    /// On Unix a path is any bytes.
    pub fn path(self, name: &str) -> Result<PathBuf, Fault> {
        #[cfg(unix)]
        let path: &std::ffi::OsStr =
            std::os::unix::ffi::OsStrExt::from_bytes(required(self.0, name)?.to_bytes());
        #[cfg(not(unix))]
        let path = required(self.optional(name)?, name)?;
        Ok(path.into())
    }
}

/// An object for C: the struct that it reads, followed by the data to which that struct points.
#[repr(C)]
pub(super) struct Owned<View, Data> {
    view: View,
    data: Data,
}

impl<View, Data> Owned<View, Data> {
    /// The view may point into the heap buffers of `data`, which stay put when `data` moves.
    pub fn publish(view: View, data: Data) -> *mut View {
        Box::into_raw(Box::new(Self { view, data })).cast()
    }

    /// # Safety
    ///
    /// `view` must be NULL, or come from [`Self::publish`] and not be released during `'a`.
    pub unsafe fn data<'a>(view: *const View) -> Option<&'a Data>
    where
        View: 'a,
    {
        // SAFETY: the view is the first field of a `repr(C)` struct, so both have one address.
        unsafe { view.cast::<Self>().as_ref() }.map(|owned| &owned.data)
    }

    /// # Safety
    ///
    /// `view` must be NULL, or come from [`Self::publish`] and not be used again.
    pub unsafe fn release(view: *mut View) {
        if !view.is_null() {
            // SAFETY: this is the box that `publish` gave away.
            drop(unsafe { Box::from_raw(view.cast::<Self>()) });
        }
    }
}
