package io.ballast.app.status;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** The models of this instance, as their tasks last showed them. Safe for any thread. */
public final class Board {
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final List<Desk> desks = new CopyOnWriteArrayList<>();
  private final Semaphore watchPlaces;

  /** Makes a board that keeps the details of the first few models at hand. */
  public Board(int watched) {
    watchPlaces = new Semaphore(watched);
  }

  public Desk open() {
    Desk desk = new Desk(watchPlaces);
    desks.add(desk);
    return desk;
  }

  public void close(Desk desk) {
    desks.remove(desk);
    List.copyOf(desk.watched.keySet()).forEach(desk::remove);
  }

  /** How many tasks hold models here. */
  public int tasks() {
    return desks.size();
  }

  public Stream<Summary> summaries() {
    return desks.stream().flatMap(desk -> desk.summaries.values().stream());
  }

  /** The few models whose details are always at hand. */
  public List<Detail> watched() {
    return desks.stream().flatMap(desk -> desk.watched.values().stream()).toList();
  }

  public Load load() {
    return desks.stream().map(desk -> desk.load).reduce(Load.NONE, Load::plus);
  }

  public boolean has(String model) {
    return desks.stream().anyMatch(desk -> desk.summaries.containsKey(model));
  }

  /** Asks a model's task for its details. Empty if it is not here, or its task is too busy. */
  public Optional<Detail> detail(String model) {
    return desks.stream()
        .filter(desk -> desk.summaries.containsKey(model))
        .findAny()
        .flatMap(desk -> Optional.ofNullable(desk.watched.get(model)).or(() -> ask(desk, model)));
  }

  private static Optional<Detail> ask(Desk desk, String model) {
    Desk.Question question = new Desk.Question(model, new CompletableFuture<>());
    try {
      return desk.questions.offer(question)
          ? Optional.of(question.answer().get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS))
          : Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      return Optional.empty();
    }
  }
}
