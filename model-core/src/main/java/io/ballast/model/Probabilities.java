package io.ballast.model;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A prediction's probabilities by class name. It is a view, since most are read once or never. */
final class Probabilities extends AbstractMap<String, Double> {
  private final List<Label> classes;
  private final double[] bySlot;

  Probabilities(List<Label> classes, double[] bySlot) {
    this.classes = classes;
    this.bySlot = bySlot;
  }

  @Override
  public @Nullable Double get(@Nullable Object name) {
    for (int slot = 0; slot < bySlot.length; slot++) {
      if (classes.get(slot).name().equals(name)) {
        return bySlot[slot];
      }
    }
    return null;
  }

  @Override
  public Set<Entry<String, Double>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return bySlot.length;
      }

      @Override
      public Iterator<Entry<String, Double>> iterator() {
        return new Entries();
      }
    };
  }

  private final class Entries implements Iterator<Entry<String, Double>> {
    private int slot;

    @Override
    public boolean hasNext() {
      return slot < bySlot.length;
    }

    @Override
    public Entry<String, Double> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return Map.entry(classes.get(slot).name(), bySlot[slot++]);
    }
  }
}
