package io.ballast.model;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gives each numeric feature, and each of a feature's first categories, a slot for good. */
final class FeatureSlots implements Stateful {
  private static final int MOST_CATEGORIES = 32;

  /** A numeric feature has an empty category, which no sample can hold. */
  private record Key(String name, String category) {}

  private final Map<Key, Integer> slots = new LinkedHashMap<>();
  private final Map<String, Integer> categoryCounts = new HashMap<>();

  /** The row of a sample that has no features. */
  private double[] blank = new double[0];

  // Most samples have the names of the one before, so its slots are kept.
  private String[] lastNames = new String[0];
  private int[] lastSlots = new int[0];

  /** A sample's values by slot. Features that have no slot are passed over. */
  double[] encode(Sample sample) {
    double[] row = blank.clone();
    int[] numeric = numericSlots(sample);
    for (int f = 0; f < numeric.length; f++) {
      if (!Double.isNaN(sample.number(f))) {
        if (numeric[f] >= 0) {
          row[numeric[f]] = sample.number(f);
        }
      } else {
        Integer slot = slots.get(key(sample, f));
        if (slot != null && sample.category(f).isPresent()) {
          row[slot] = 1;
        }
      }
    }
    return row;
  }

  /** Gives slots to what is new in a sample, or refuses it and changes nothing. */
  void admit(Sample sample) {
    int[] numeric = numericSlots(sample);
    int needed = 0;
    for (int f = 0; f < numeric.length; f++) {
      needed += numeric[f] < 0 && !Double.isNaN(sample.number(f)) ? 1 : 0;
    }
    Limits.checkFeatures(slots.size() + needed);
    for (int f = 0; f < numeric.length; f++) {
      if (numeric[f] < 0 && !Double.isNaN(sample.number(f))) {
        add(key(sample, f));
        needed--;
      } else if (sample.category(f).isPresent()
          && slots.size() + needed < Limits.FEATURES
          && categoryCounts.getOrDefault(sample.name(f), 0) < MOST_CATEGORIES) {
        add(key(sample, f));
      }
    }
  }

  /** By slot, the name of the feature that it belongs to. */
  List<String> names() {
    return slots.keySet().stream().map(Key::name).toList();
  }

  private static Key key(Sample sample, int feature) {
    return new Key(sample.name(feature), sample.category(feature).orElse(""));
  }

  private void add(Key key) {
    if (slots.putIfAbsent(key, slots.size()) != null) {
      return;
    }
    blank = Arrays.copyOf(blank, slots.size());
    if (key.category().isEmpty()) {
      blank[blank.length - 1] = Double.NaN;
      lastNames = new String[0];
      lastSlots = new int[0];
    } else {
      categoryCounts.merge(key.name(), 1, Integer::sum);
    }
  }

  private int[] numericSlots(Sample sample) {
    if (!Arrays.equals(lastNames, sample.names())) {
      lastNames = sample.names();
      lastSlots =
          Stream.of(lastNames)
              .mapToInt(name -> slots.getOrDefault(new Key(name, ""), -1))
              .toArray();
    }
    return lastSlots;
  }

  @Override
  public void write(ByteWriter out) {
    out.writeCount(slots.size());
    for (Key key : slots.keySet()) {
      out.writeText(key.name());
      out.writeText(key.category());
    }
  }

  @Override
  public void read(ByteReader in) {
    for (int left = in.readLength(); left > 0; left--) {
      add(new Key(in.readText(), in.readText()));
    }
  }
}
