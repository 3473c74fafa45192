package io.ballast.benchmarks.peers;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** The CPU seconds that some work takes. */
final class Cpu {
  private Cpu() {}

  static double ofThread(Runnable work) {
    return seconds(ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime, work);
  }

  /** With the garbage collector and the compiler. */
  static double ofProcess(Runnable work) {
    return seconds(
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)::getProcessCpuTime, work);
  }

  private static double seconds(LongSupplier nanos, Runnable work) {
    long start = nanos.getAsLong();
    work.run();
    return (double) (nanos.getAsLong() - start) / 1e9;
  }
}
