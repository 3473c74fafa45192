package io.ballast.app.learning;

import io.ballast.app.message.LabelEvent;
import io.ballast.app.message.SampleEvent;
import io.ballast.model.Label;
import io.ballast.model.Model;
import io.ballast.model.Prediction;
import io.ballast.model.Sample;
import io.ballast.model.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a model: it answers a sample, learns its label, or both.
 *
 * @param published for a late label, the stored prediction that its sample got
 * @param learning false if the model is paused
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Step(
    Sample sample,
    @Nullable Label label,
    @Nullable Label truth,
    byte @Nullable [] published,
    boolean learning) {
  public static Step of(SampleEvent event) {
    return new Step(event.sample(), event.label(), event.truth(), null, true);
  }

  public static Step onlyAnswering(SampleEvent event) {
    return new Step(event.sample(), null, event.truth(), null, false);
  }

  public static Step ofLateLabel(Sample sample, LabelEvent label, byte @Nullable [] published) {
    return new Step(sample, label.label(), label.truth(), published, true);
  }

  /** Whether taking it changes a model. */
  public boolean changes(Model model) {
    return label != null || truth != null || (learning && model.observes());
  }

  /**
   * Takes the step.
   *
   * @throws InvalidSampleException before the model has changed
   */
  public Outcome takeOn(Model model) {
    if (truth != null) {
      model.check(truth);
    }
    Prediction prediction =
        published == null
            ? model.predict(sample)
            : model.predictionFromBytes(published).orElseGet(() -> model.predict(sample));
    Verdict verdict = label == null ? null : model.learn(sample, label, prediction);
    boolean replayable =
        verdict == null ? !learning || model.observe(sample) : verdict.replayable();
    if (truth != null) {
      model.audit(prediction, truth);
    }
    return new Outcome(prediction, verdict, replayable);
  }
}
