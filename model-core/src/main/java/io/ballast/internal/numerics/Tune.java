package io.ballast.internal.numerics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Temporary. */
public final class Tune {
  public static final Map<String, Double> VALUES = new ConcurrentHashMap<>();

  public static double get(String key, double fallback) {
    Double v = VALUES.get(key);
    return v == null ? fallback : v;
  }
}
