package io.ballast.internal.trust;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.learner.Estimate;
import io.ballast.internal.numerics.Tune;
import io.ballast.internal.numerics.Vectors;

/**
 * Calibrates class scores q, and judges labels, by one model of how a label comes about.
 *
 * <p>The true class has the probabilities p = softmax(a log(q + ε)). A label is the true class or,
 * with probability F, a blind draw u. So it is y with the chance (1 - F) p_y + F u_y, and the trust
 * in it is the part of that chance in which y is true. The sharpness a and F are fitted to the
 * latest labels by maximum likelihood, one step of Fisher scoring at a time.
 *
 * <p>The draw is uniform, except that it seldom falls on a class whose labels are rare: uniform
 * flips would have made them common. That keeps a rare class from being written off as noise.
 */
public final class ClassJudge implements Judge {
  private static final double MOST_BLIND = 0.9;
  private static final double LEAST_BLIND = 0.002;
  private static final int SHARE_HORIZON = 5000;

  /** By class: its recent share of the labels. */
  private double[] shares = new double[0];

  private long judged;
  private double sharpness = 1;
  private double blind = 0.1;

  /** The fading information about the sharpness and F, and the term between them. */
  private double[] information = new double[3];

  @Override
  public Answer answer(Estimate estimate) {
    return new Answer(estimate, probabilities(logs(estimate.scores())), Double.NaN);
  }

  private static double[] logs(double[] scores) {
    double floor = Tune.get("eps", 0.02);
    double logOfFloor = StrictMath.log(floor);
    double[] logs = new double[scores.length];
    for (int c = 0; c < logs.length; c++) {
      logs[c] = scores[c] == 0 ? logOfFloor : StrictMath.log(scores[c] + floor);
    }
    return logs;
  }

  private double[] probabilities(double[] logs) {
    double most = logs[Vectors.argMax(logs)];
    double[] p = new double[logs.length];
    for (int c = 0; c < p.length; c++) {
      p[c] = sharpness * (logs[c] - most);
    }
    Vectors.exp(p, p.length);
    return Vectors.normalise(p);
  }

  @Override
  public double judge(Answer published, double label) {
    int y = (int) label;
    countLabel(y);
    if (y >= published.probabilities().length || published.probabilities().length < 2) {
      return 1;
    }
    double[] logs = logs(published.estimate().scores());
    double[] p = probabilities(logs);
    double[] draw = draw(p.length);
    double trust = p[y] * (1 - blind + blind * draw[y]) / ((1 - blind) * p[y] + blind * draw[y]);
    fit(logs, p, draw, y);
    return Math.min(1, trust);
  }

  private void countLabel(int y) {
    shares = Vectors.atLeast(shares, y + 1);
    double step = 1.0 / Math.min(++judged, SHARE_HORIZON);
    Vectors.fade(shares, 1 - step);
    shares[y] += step;
  }

  private double[] draw(int classes) {
    double[] draw = new double[classes];
    for (int c = 0; c < classes; c++) {
      double commonness = Math.min(1, Tune.get("common", 2.5) * classes * shares[c]);
      draw[c] = commonness * commonness / classes;
    }
    // What does not fall on a rare class falls on the others.
    return Vectors.normalise(draw);
  }

  private void fit(double[] logs, double[] p, double[] draw, int y) {
    double meanLog = Vectors.dot(p, logs);
    double bySharpness = 0;
    double byBlind = 0;
    Vectors.fade(
        information,
        1 - 1 / Math.min(Tune.get("horizon", 2000), 20 + judged / Tune.get("hdiv", 3)));
    for (int c = 0; c < p.length; c++) {
      double chance = (1 - blind) * p[c] + blind * draw[c] + 1e-9;
      double da = (1 - blind) * p[c] * (logs[c] - meanLog) * sharpness;
      double df = draw[c] - p[c];
      information[0] += da * da / chance;
      information[1] += da * df / chance;
      information[2] += df * df / chance;
      if (c == y) {
        bySharpness = da / chance;
        byBlind = df / chance;
      }
    }
    double aa = information[0] + Tune.get("ra", 5);
    double ff = information[2] + Tune.get("rf", 50);
    double determinant = aa * ff - information[1] * information[1];
    double logStep = (ff * bySharpness - information[1] * byBlind) / determinant;
    double blindStep = (aa * byBlind - information[1] * bySharpness) / determinant;
    if (blind + blindStep < LEAST_BLIND || blind + blindStep > MOST_BLIND) {
      logStep = bySharpness / aa;
    }
    sharpness =
        Vectors.clamp(
            sharpness * (1 + Vectors.clamp(logStep, -0.2, 0.2)), Tune.get("amin", 0.7), 12);
    blind = Vectors.clamp(blind + Vectors.clamp(blindStep, -0.05, 0.05), LEAST_BLIND, MOST_BLIND);
  }

  @Override
  public double noiseRate() {
    // A blind draw sometimes hits the true class.
    return shares.length < 2 ? 0 : blind * (1 - Vectors.dot(draw(shares.length), shares));
  }

  @Override
  public void afterDrift() {
    Vectors.fade(information, 0.1);
  }

  @Override
  public void afterNoise() {
    Vectors.fade(information, 0.02);
  }

  @Override
  public void write(ByteWriter out) {
    out.writeDoubles(shares);
    out.writeCount(judged);
    out.writeDouble(sharpness);
    out.writeDouble(blind);
    out.writeDoubles(information);
  }

  @Override
  public void read(ByteReader in) {
    shares = in.readDoubles();
    judged = in.readCount();
    sharpness = in.readDouble();
    blind = in.readDouble();
    information = in.readDoubles();
  }
}
