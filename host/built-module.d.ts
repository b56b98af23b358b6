/** The type of "#built/NAME", which the build writes: a module's bytes in base64, for hosts with no file system. */
declare const base64: string;
export default base64;
