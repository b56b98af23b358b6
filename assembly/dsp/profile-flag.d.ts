/** Defined, with `--use PROFILE=1`, only in the benchmark's builds. */
declare const PROFILE: i32;
