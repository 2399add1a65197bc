//! Any text, as a heap image. The collectors must agree on which of its records are live.

#![no_main]

use konform_runtime::collect_image;
use konform_spec::image::Image;

libfuzzer_sys::fuzz_target!(|source: &str| match Image::parse(source) {
    Ok(image) => {
        let [copied, swept, counted] =
            konform_fuzz::COLLECTORS.map(|collector| collect_image(&image, collector));
        assert_eq!(swept.transcript[0], counted.transcript[0]);
        let from: Vec<i64> =
            copied.transcript[2].split(' ').skip(1).map(|word| word.parse().unwrap()).collect();
        let moved = image.records().iter().filter(|&&at| from[at] == image.forward());
        let live = swept.transcript[0].split(' ').skip(1).map(|at| at.parse::<usize>().unwrap());
        assert!(moved.copied().eq(live));
    }
    Err(error) => konform_fuzz::assert_points_into(source, &error),
});
