//! Messages (desktop only): the text that explains a refusal or a warning about a file.

use core::ffi::c_char;
use std::string::ToString;

use crate::boundary::{Out, Result, guarded};
use crate::status::{TL_OK, describe, tl_status};

/// One line of UTF-8 that names the file, the place and the cause. A call that reports its errors
/// in one leaves it empty after a success.
#[repr(C)]
pub struct tl_message {
    pub text: [c_char; 512],
}

impl tl_message {
    /// Cuts off what does not fit, between two characters.
    pub(super) fn new(line: &str) -> Self {
        let mut text = [0; 512];
        let length = (0..text.len()).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0);
        for (target, byte) in text.iter_mut().zip(line.bytes().take(length)) {
            *target = byte as c_char;
        }
        Self { text }
    }
}

/// As [`guarded`], and fills `message` if it is not null. `work` passes an error of the host crate
/// to its argument, since that says more than a status does.
pub(super) fn with_message(
    message: Out<tl_message>,
    work: impl FnOnce(&mut dyn FnMut(&trilume_host::Error)) -> Result<()>,
) -> tl_status {
    let mut cause = None;
    let status = guarded(|| work(&mut |error| cause = Some(error.to_string())));
    let plain = if status == TL_OK { "" } else { describe(status).to_str().unwrap_or_default() };
    _ = message.write(tl_message::new(cause.as_deref().unwrap_or(plain)));
    status
}
