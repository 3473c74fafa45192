package io.ballast.app.status;

import io.ballast.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** One task's part of the {@link Board}. Its stream thread writes here, and never waits. */
public final class Desk {
  private static final int MOST_QUESTIONS = 64;

  final Map<String, Summary> summaries = new ConcurrentHashMap<>();
  final Map<String, Detail> watched = new ConcurrentHashMap<>();
  final BlockingQueue<Question> questions = new ArrayBlockingQueue<>(MOST_QUESTIONS);
  volatile Load load = Load.NONE;

  private final Semaphore watchPlaces;

  record Question(String model, CompletableFuture<Detail> answer) {}

  Desk(Semaphore watchPlaces) {
    this.watchPlaces = watchPlaces;
  }

  public void show(Summary summary) {
    summaries.put(summary.model(), summary);
  }

  /** Shows a model that has changed: in detail if it is one of the few that are watched. */
  public void show(String name, Model model, boolean paused) {
    if (watched.containsKey(name) || watchPlaces.tryAcquire()) {
      Detail detail = Detail.of(name, model, paused);
      watched.put(name, detail);
      show(detail.summary());
    } else {
      show(Summary.of(name, model, paused));
    }
  }

  public void show(Load now) {
    load = now;
  }

  public void remove(String model) {
    summaries.remove(model);
    if (watched.remove(model) != null) {
      watchPlaces.release();
    }
  }

  /** Answers a few of the questions that have been asked about its models. */
  public void answer(Function<String, Optional<Detail>> details) {
    List<Question> asked = new ArrayList<>();
    questions.drainTo(asked, 4);
    for (Question question : asked) {
      details
          .apply(question.model())
          .ifPresentOrElse(question.answer()::complete, () -> question.answer().cancel(false));
    }
  }
}
