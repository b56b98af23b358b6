import { Indicator, signalEvent } from "../base/indicators";

/** What every queue has: a depth, and the counters that COUNT prints. They wrap at 32 bits. */
@unmanaged
export class CountedQueue {
  depth: i32;
  /** Off while the queue's port has no clock or no connection, when slips harm nothing. */
  counting: bool;
  samplesAdded: i32;
  samplesDropped: i32;
  packetsAdded: i32;
  packetsDropped: i32;
  written: i32;
  /** NRDY: the depth at the last frame sync. */
  depthAtSync: i32;

  clearCounters(): void {
    this.samplesAdded = 0;
    this.samplesDropped = 0;
    this.packetsAdded = 0;
    this.packetsDropped = 0;
    this.written = 0;
    this.depthAtSync = 0;
  }

  noteSync(): void {
    this.depthAtSync = this.counting ? this.depth : 0;
  }

  countSampleAdd(): void {
    this.samplesAdded += this.slip();
  }

  countSampleDrop(): void {
    this.samplesDropped += this.slip();
  }

  countPacketAdd(): void {
    this.packetsAdded += this.slip();
  }

  countPacketDrop(): void {
    this.packetsDropped += this.slip();
  }

  private slip(): i32 {
    if (!this.counting) return 0;
    signalEvent(Indicator.Slip);
    return 1;
  }
}
