package io.ballast.benchmarks.peers;

import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** The CPU seconds that some work takes. */
final class Cpu {
  private Cpu() {}

  static double ofThread(Runnable work) {
    return seconds(ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime, work);
  }

  private static double seconds(LongSupplier nanos, Runnable work) {
    long start = nanos.getAsLong();
    work.run();
    return (double) (nanos.getAsLong() - start) / 1e9;
  }
}
