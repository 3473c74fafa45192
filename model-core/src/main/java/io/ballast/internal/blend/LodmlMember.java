package io.ballast.internal.blend;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.learner.Drift;
import io.ballast.internal.learner.Inspection;
import io.ballast.internal.learner.Lesson;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.metric.Octg;
import io.ballast.internal.neighbours.Examples;
import io.ballast.internal.neighbours.Space;
import io.ballast.settings.Settings;

/**
 * Neighbours under the distance that Robust-LODML learns from OCTG's triplets. For classes only.
 */
final class LodmlMember implements Member {
  private static final String CENTRES_A_CLASS = "12";

  /** After so many rows, every second one is enough to keep the metric up. */
  private static final int SETTLED = 4096;

  private final Horizons horizons;
  private final Octg octg;

  LodmlMember(Settings settings, Memory memory, Examples examples, Horizons horizons) {
    this.horizons = horizons;
    octg =
        Octg.withoutNativeCode(
            settings.with(Octg.CENTRES.key(), CENTRES_A_CLASS), memory, examples.voters());
  }

  Space space() {
    return octg.space();
  }

  @Override
  public Name name() {
    return Name.LODML;
  }

  @Override
  public int votes() {
    return Horizons.VOTES;
  }

  @Override
  public boolean maySleep() {
    return true;
  }

  @Override
  public void vote(float[] x, Votes votes) {
    horizons.vote(octg.space(), x, votes);
  }

  @Override
  public void learn(Lesson lesson) {
    if (lesson.row() < SETTLED || lesson.row() % 2 == 1) {
      octg.add(lesson.row(), lesson.x(), lesson.classSlot(), lesson.trust());
    } else {
      doze(lesson);
    }
  }

  @Override
  public void doze(Lesson lesson) {
    octg.space().add(lesson.row(), lesson.x());
  }

  @Override
  public void rescale() {
    octg.rescale();
  }

  @Override
  public void adapt(Drift drift) {
    octg.adapt(drift);
  }

  @Override
  public void inspect(Inspection inspection) {
    inspection.triplets(octg.triplets());
  }

  @Override
  public void write(ByteWriter out) {
    octg.write(out);
  }

  @Override
  public void read(ByteReader in) {
    octg.read(in);
  }
}
