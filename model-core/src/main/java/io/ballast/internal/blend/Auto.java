package io.ballast.internal.blend;

import io.ballast.internal.elm.ElmSettings;
import io.ballast.internal.learner.Recipe;
import io.ballast.internal.metric.RobustLodml;
import java.util.Set;
import java.util.stream.Stream;

/** The default learner: Robust-LODML for classes, and RO-ELM for numbers. */
public final class Auto {
  public static final Recipe RECIPE =
      new Recipe(
          "auto",
          "The default: robust-lodml for classes, ro-elm for numbers",
          Set.of(Recipe.Trait.CLASSES, Recipe.Trait.NUMBERS, Recipe.Trait.BATCH_ALGEBRA),
          Stream.concat(
                  RobustLodml.RECIPE.settings().stream(), ElmSettings.RO_ELM.settings().stream())
              .toList(),
          settings ->
              Math.max(
                  RobustLodml.RECIPE.rows().applyAsInt(settings),
                  ElmSettings.RO_ELM.rows().applyAsInt(settings)),
          (settings, memory) ->
              (memory.isRegression() ? ElmSettings.RO_ELM : RobustLodml.RECIPE)
                  .factory()
                  .apply(settings, memory));

  private Auto() {}
}
