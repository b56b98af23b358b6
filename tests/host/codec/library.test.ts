import { PerformanceObserver } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Decoder } from "../../../host/codec/decoder.ts";
import { Encoder } from "../../../host/codec/encoder.ts";
import { DecoderStream, EncoderStream } from "../../../host/codec/web-streams.ts";
import { RADIO_CALL, rawBytes } from "../../support/wav-files.ts";

function split(values, size) {
  return Array.from({ length: Math.ceil(values.length / size) }, (_, i) => values.slice(i * size, (i + 1) * size));
}

const SPEECH = RADIO_CALL.slice(0, 19200);
const encodeAll = (encoder, speech = SPEECH) => split(speech, encoder.frameSamples).map((part) => encoder.encode(part));
const decodeAll = (decoder, frames) => frames.map((frame) => decoder.decode(frame));
const FRAMES = encodeAll(new Encoder());
const HEARD = decodeAll(new Decoder(), FRAMES);

async function through(stream, chunks) {
  const output = [];
  for await (const chunk of ReadableStream.from(chunks).pipeThrough(stream)) output.push(rawBytes(chunk));
  return Buffer.concat(output);
}

test("the portable build gives the same bits and samples, in both timings", () => {
  for (const truncated of [false, true]) {
    const frames = encodeAll(new Encoder({ truncated }));
    assert.equal(encodeAll(new Encoder({ truncated, portable: true })), frames);
    const heard = decodeAll(new Decoder({ truncated }), frames);
    assert.equal(decodeAll(new Decoder({ truncated, portable: true }), frames), heard);
    assert.equal([frames.length, heard[0].length], truncated ? [100, 192] : [120, 160]);
  }
});

test("many instances, used in turn, each give what they would alone", () => {
  const calls = Array.from({ length: 12 }, (_, i) => ({
    options: { truncated: i % 3 === 0, dtx: i % 2 === 0 },
    speech: RADIO_CALL.slice(5000 * i, 5000 * i + 7680),
  }));
  const running = calls.map(({ options }) => ({ encoder: new Encoder(options), decoder: new Decoder(options) }));
  const heard = calls.map(() => []);
  for (let frame = 0; frame < 40; frame++) {
    running.forEach(({ encoder, decoder }, i) => {
      const size = encoder.frameSamples;
      heard[i].push(decoder.decode(encoder.encode(calls[i].speech.subarray(frame * size, (frame + 1) * size))));
    });
  }
  calls.forEach(({ options, speech }, i) => {
    assert.equal(heard[i], decodeAll(new Decoder(options), encodeAll(new Encoder(options), speech)).slice(0, 40));
  });
});

test("reset gives the results of a new instance", () => {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  decodeAll(decoder, encodeAll(encoder, RADIO_CALL.slice(32000, 40000)));
  encoder.reset();
  decoder.reset();
  assert.equal([encoder.kind, decoder.kind], [undefined, undefined]);
  assert.equal(decodeAll(decoder, encodeAll(encoder)), HEARD);
});

test("sure soft decisions decode as the bits do, and larger values count as sure ones", () => {
  for (const one of [15, 255]) {
    const soften = (frame) => Uint8Array.from({ length: 96 }, (_, i) => ((frame[i >> 3] >> (7 - (i % 8))) & 1) * one);
    assert.equal(decodeAll(new Decoder(), FRAMES.map(soften)), HEARD);
  }
});

test("a frame may have 158 to 162 samples", () => {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  for (let count = 158; count <= 162; count++) {
    const heard = decoder.decode(encoder.encode(SPEECH.subarray(4000, 4000 + count)), new Int16Array(count));
    assert.equal([heard.length, decoder.kind], [count, encoder.kind]);
  }
});

test("wrong arguments are refused by name, and leave the state alone", () => {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  assert.throws(() => encoder.encode(new Int16Array(157)), /160 samples, give or take 2, not 157/);
  assert.throws(() => encoder.encode(new Float32Array(160)), /must be an Int16Array/);
  assert.throws(() => encoder.encode(new Int16Array(160), new Uint8Array(11)), /12 bytes, not 11/);
  assert.throws(() => new Encoder({ truncated: true }).encode(new Int16Array(160)), /192 samples, not 160/);
  assert.throws(() => decoder.decode(new Uint8Array(13)), /12 bytes or 96 soft decisions, not 13/);
  assert.throws(() => decoder.decode(undefined), /must be a Uint8Array/);
  assert.throws(() => decoder.decode(FRAMES[50], new Int16Array(163)), /not 163/);
  assert.equal(decodeAll(decoder, encodeAll(encoder)), HEARD);
});

test("given their buffers, encode and decode allocate nothing", async () => {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  const [input, frame, output] = [SPEECH.slice(4000, 4160), new Uint8Array(12), new Int16Array(160)];
  const work = (count) => {
    for (let i = 0; i < count; i++) decoder.decode(encoder.encode(input, frame), output);
  };
  work(10000);
  let collections = 0;
  const observer = new PerformanceObserver((list) => {
    collections += list.getEntries().length;
  });
  observer.observe({ entryTypes: ["gc"] });
  const grown = Array.from({ length: 4 }, () => {
    const before = process.memoryUsage().heapUsed;
    work(5000);
    return process.memoryUsage().heapUsed - before;
  });
  await sleep(10);
  observer.disconnect();
  assert.ok(
    collections <= 1 && grown.some((bytes) => bytes >= 0 && bytes < 5000),
    `${grown} bytes, ${collections} GCs`,
  );
});

test("the stream adapters give the same bytes however their input is cut", async () => {
  const bits = Buffer.concat(FRAMES);
  const property = fc.asyncProperty(fc.integer({ min: 5, max: 2000 }), async (size) => {
    assert.equal(await through(new EncoderStream(), split(SPEECH, size)), bits);
    assert.equal(await through(new DecoderStream(), split(bits, size)), Buffer.concat(HEARD.map(rawBytes)));
  });
  await fc.assert(property, { seed: 3, numRuns: 8 });
});

test("an encoder stream completes its last frame; a decoder stream refuses half of one", async () => {
  assert.is((await through(new EncoderStream(), [SPEECH.slice(0, 161)])).length, 24);
  const error = await through(new DecoderStream(), [new Uint8Array(17)]).catch((thrown) => thrown);
  assert.match(error.message, /ends 5 bytes into a frame/);
});

test.run();
