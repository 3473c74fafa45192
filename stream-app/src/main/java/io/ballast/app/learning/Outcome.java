package io.ballast.app.learning;

import io.ballast.model.Prediction;
import io.ballast.model.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Step} gave.
 *
 * @param verdict on its label, if one was learnt
 */
public record Outcome(Prediction prediction, @Nullable Verdict verdict, boolean replayable) {}
