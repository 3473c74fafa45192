package io.ballast.internal.learner;

import io.ballast.internal.memory.Memory;
import io.ballast.settings.Setting;
import io.ballast.settings.Settings;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;

/**
 * How to make a learner: its line in the registry.
 *
 * @param summary one line for {@code ballast learners}
 * @param settings those that it reads
 * @param rows how many rows of memory it needs
 */
public record Recipe(
    String name,
    String summary,
    Set<Trait> traits,
    List<Setting<?>> settings,
    ToIntFunction<Settings> rows,
    BiFunction<Settings, Memory, Learner> factory) {

  /** Every learner's random numbers come from here. */
  public static final Setting<Integer> SEED =
      Setting.integer("model.seed", 1, 0, Integer.MAX_VALUE, "Seed of all random choices");

  /** What a learner can do, or needs. */
  public enum Trait {
    CLASSES,
    NUMBERS,
    /** It may call ND4J. */
    BATCH_ALGEBRA
  }
}
