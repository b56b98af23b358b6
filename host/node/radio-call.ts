import { packagePath } from "./package-files.ts";

/** The built-in speech: a take-off clearance spoken by eSpeak NG. assets/README.md tells how it was made. */
export const RADIO_CALL_PATH = packagePath("assets/radio-call.wav");
