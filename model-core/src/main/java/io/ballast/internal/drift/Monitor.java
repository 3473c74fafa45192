package io.ballast.internal.drift;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import io.ballast.internal.learner.Drift;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.numerics.Tune;
import io.ballast.internal.trust.Answer;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Watches one learner's misses. When their rate changes beyond doubt, it asks whether they agree
 * with each other ({@link Agreement}). If they do, the data has drifted. If enough labels pass and
 * they still do not, the labels have become noisier.
 */
public final class Monitor implements Stateful {
  private static final int CHECK_EVERY = 8;

  /** A log likelihood ratio that steady misses reach about once in a million rows. */
  private static final double CERTAIN = 14;

  private static final int FEWEST_BEFORE = 100;
  private static final int LONGEST_STRETCH = 1024;
  private static final int DIAGNOSED_ROWS = 300;
  private static final int RECOVERY_ROWS = 200;
  private static final long NONE = -1;

  private final Memory memory;
  private final Misses misses = new Misses();

  /** The first row since the last change. */
  private long start;

  /** The first row of a rise in misses whose cause is not known yet. */
  private long rise = NONE;

  /** The first row of a drift from which the model has not recovered. */
  private long drifted = NONE;

  private double missesBeforeDrift;

  public Monitor(Memory memory) {
    this.memory = memory;
  }

  /** Takes in the memory's newest row, and the answer that was published for it. */
  public Optional<Change> add(Answer published, double label) {
    long end = memory.end();
    misses.add(end - 1, Math.max(0, published.classSlot()), way(published, label));
    if (end % CHECK_EVERY != 0) {
      return Optional.empty();
    }
    start = Math.max(start, end - Misses.CAPACITY + 1);
    if (rise == NONE) {
      rise = findRise(end);
    }
    return rise == NONE ? recovery(end) : diagnose(end);
  }

  private int way(Answer published, double label) {
    if (!memory.isRegression()) {
      return published.classSlot() == label ? Misses.HIT : (int) label;
    }
    if (published.isNone() || !(Math.abs(label - published.number()) > published.reach())) {
      return Misses.HIT;
    }
    return label > published.number() ? 1 : 0;
  }

  private long findRise(long end) {
    for (int n = CHECK_EVERY;
        n <= LONGEST_STRETCH && end - n - start >= FEWEST_BEFORE;
        n += Math.max(CHECK_EVERY, n / 2)) {
      if (riseEvidence(end - n, end) > Tune.get("certain", CERTAIN)) {
        return likeliestRise(end);
      }
    }
    return NONE;
  }

  private double riseEvidence(long split, long end) {
    // A model that is still improving is compared with its latest form.
    long from = Math.max(start, split - Math.max(1000, 2 * (end - split)));
    return misses.rate(split, end) > misses.rate(from, split) + 0.02
        ? misses.evidence(from, split, end)
        : 0;
  }

  private long likeliestRise(long end) {
    long best = end - 1;
    double most = 0;
    for (long split = Math.max(start + FEWEST_BEFORE, end - LONGEST_STRETCH);
        split < end;
        split++) {
      double evidence = riseEvidence(split, end);
      if (evidence > most) {
        most = evidence;
        best = split;
      }
    }
    return best;
  }

  private Optional<Change> diagnose(long end) {
    long from = Math.max(rise, end - DIAGNOSED_ROWS);
    long earlier = Math.max(Math.max(start, from - 2 * DIAGNOSED_ROWS), end - Memory.LEAST_ROWS);
    double before = misses.rate(Math.max(start, rise - 1000), rise);
    double now = misses.rate(from, end);
    Agreement agreement = Agreement.of(memory, misses, from, end);
    // Honest mistakes cluster too, and they make up a smaller share of the misses now.
    double usual =
        earlier < rise ? Math.max(0, Agreement.of(memory, misses, earlier, rise).excess()) : 0;
    double expected = agreement.chance() + usual * Math.min(1, before / now);
    boolean agrees =
        agreement.agreed() - expected
            > Math.max(0.1, Tune.get("z", 3.5) * agreement.error(expected));
    if (agrees || isWorseThanChance(from, end)) {
      return Optional.of(drift(end, before, now));
    }
    if (end - rise < DIAGNOSED_ROWS - 2 * CHECK_EVERY) {
      return Optional.empty();
    }
    Change noise = new Change(Change.Kind.NOISE, new Drift(rise, new BitSet()), before, now);
    boolean lasting = riseEvidence(rise, end) > CERTAIN;
    start = lasting ? rise : start;
    rise = NONE;
    return lasting ? Optional.of(noise) : Optional.empty();
  }

  /**
   * With two classes swapped, all misses agree and chance says so too. But noise stops at a half.
   */
  private boolean isWorseThanChance(long from, long end) {
    return !memory.isRegression()
        && memory.outputs() == 2
        && misses.rate(from, end) > 0.5 + 1.25 / Math.sqrt((double) (end - from));
  }

  private Change drift(long end, double before, double now) {
    Change.Kind kind = drifted == NONE ? Change.Kind.DRIFT : Change.Kind.FURTHER_DRIFT;
    Change change = new Change(kind, new Drift(rise, staleOutputs(rise, end)), before, now);
    if (drifted == NONE) {
      drifted = rise;
      missesBeforeDrift = before;
    }
    start = end;
    rise = NONE;
    return change;
  }

  /** The answers that now miss more often than not. */
  private BitSet staleOutputs(long from, long end) {
    int[] balance = new int[memory.outputs()];
    for (long row = from; row < end; row++) {
      balance[misses.group(row)] += misses.way(row) == Misses.HIT ? -1 : 1;
    }
    BitSet stale = new BitSet();
    IntStream.range(0, balance.length).filter(output -> balance[output] > 0).forEach(stale::set);
    return stale;
  }

  private Optional<Change> recovery(long end) {
    if (drifted == NONE || end - start < RECOVERY_ROWS) {
      return Optional.empty();
    }
    double now = misses.rate(end - RECOVERY_ROWS, end);
    if (now > missesBeforeDrift + 0.02) {
      return Optional.empty();
    }
    Change change =
        new Change(Change.Kind.RECOVERY, new Drift(drifted, new BitSet()), missesBeforeDrift, now);
    drifted = NONE;
    return Optional.of(change);
  }

  @Override
  public void write(ByteWriter out) {
    misses.write(out);
    out.writeLong(start);
    out.writeLong(rise);
    out.writeLong(drifted);
    out.writeDouble(missesBeforeDrift);
  }

  @Override
  public void read(ByteReader in) {
    misses.read(in);
    start = in.readLong();
    rise = in.readLong();
    drifted = in.readLong();
    missesBeforeDrift = in.readDouble();
  }
}
