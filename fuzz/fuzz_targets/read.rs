//! Feeds any bytes to the readers. The last byte chooses the options.

#![no_main]

#[path = "../../tests/readers/sound.rs"]
mod sound;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (file, choice) = bytes.split_last().map_or((bytes, 0), |(&choice, file)| (file, choice));
    sound::check(file, &sound::options(choice));
});
