package io.ballast.internal.trust;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.learner.Estimate;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.numerics.SlidingQuantile;
import io.ballast.internal.numerics.Tune;
import io.ballast.internal.numerics.Vectors;

/**
 * Judges targets by their error, and sizes intervals by adaptive conformal prediction (I. Gibbs, E.
 * Candès, "Adaptive conformal inference under distribution shift", NeurIPS 2021). Only the errors
 * of trusted targets size them, so outliers do not.
 */
public final class NumberJudge implements Judge {
  private static final int FEWEST_ERRORS = 10;
  private static final double LEVEL_STEP = 0.002;
  private static final int NOISE_HORIZON = 2000;

  private final Memory memory;
  private final double coverage;
  private final SlidingQuantile trustedErrors = new SlidingQuantile(500);

  /**
   * Trusted or not. Once most of these are large, large errors are believed: the data has moved.
   */
  private final SlidingQuantile latestErrors = new SlidingQuantile(41);

  /** The quantile of the errors that gives the coverage. */
  private double level;

  private double noiseRate;
  private long judged;

  public NumberJudge(Memory memory, double coverage) {
    this.memory = memory;
    this.coverage = coverage;
    level = coverage;
  }

  @Override
  public Answer answer(Estimate estimate) {
    double reach =
        trustedErrors.size() < FEWEST_ERRORS ? Double.NaN : trustedErrors.quantile(level);
    return new Answer(estimate, Answer.NONE.probabilities(), reach);
  }

  @Override
  public double judge(Answer published, double label) {
    double error = Math.abs(label - published.number());
    latestErrors.add(error);
    double trust = trust(error);
    if (trust >= 0.5) {
      trustedErrors.add(error);
      if (!Double.isNaN(published.reach())) {
        level += LEVEL_STEP * (coverage - (error <= published.reach() ? 1 : 0));
        level = Vectors.clamp(level, coverage / 2, 1);
      }
    }
    noiseRate += (1 - trust - noiseRate) / Math.min(++judged, NOISE_HORIZON);
    return trust;
  }

  /**
   * A half where the error is as wild as three deviations of the targets, or far beyond the usual.
   */
  private double trust(double error) {
    double spread = 3 * memory.targetScale().robustDeviation();
    double usual = Tune.get("wild", 8) * trustedErrors.quantile(0.9);
    double wild =
        Math.max(
            usual > 0 ? Math.min(spread, usual) : spread,
            Tune.get("lock", 4) * latestErrors.median());
    if (wild == 0 || latestErrors.size() < 3) {
      return 1;
    }
    double square = (error / wild) * (error / wild);
    return 1 / (1 + square * square * square * square);
  }

  @Override
  public double noiseRate() {
    return noiseRate;
  }

  @Override
  public void afterDrift() {}

  @Override
  public void afterNoise() {
    judged = Math.min(judged, NOISE_HORIZON / 20);
  }

  @Override
  public void write(ByteWriter out) {
    trustedErrors.write(out);
    latestErrors.write(out);
    out.writeDouble(level);
    out.writeDouble(noiseRate);
    out.writeCount(judged);
  }

  @Override
  public void read(ByteReader in) {
    trustedErrors.read(in);
    latestErrors.read(in);
    level = in.readDouble();
    noiseRate = in.readDouble();
    judged = in.readCount();
  }
}
