package io.ballast.app.topology;

import io.ballast.app.state.Cards;
import io.ballast.app.state.Models;
import io.ballast.app.state.WaitingRoom;
import io.ballast.app.status.Board;
import io.ballast.app.status.Desk;
import io.ballast.app.status.Detail;
import io.ballast.app.status.Load;
import io.ballast.app.status.Summary;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** Keeps a task's {@link Desk} up to date, between records. */
final class Showcase {
  private final Board board;
  private final Desk desk;
  private final Models models;
  private final WaitingRoom room;
  private final Set<String> touched = new LinkedHashSet<>();

  Showcase(Board board, Models models, WaitingRoom room) {
    this.board = board;
    this.models = models;
    this.room = room;
    desk = board.open();
    models.cards().all().forEach(card -> desk.show(card.summary()));
    // A lone model is loaded at once, so that a quiet service has its figures after a restart.
    if (models.cards().all().size() == 1) {
      touched(models.cards().all().iterator().next().model());
    }
  }

  void touched(String model) {
    if (models.cards().get(model) != null) {
      touched.add(model);
    }
  }

  void published(Summary summary) {
    desk.show(summary);
    touched(summary.model());
  }

  void deleted(String model) {
    touched.remove(model);
    desk.remove(model);
  }

  void refresh(long now) {
    Cards cards = models.cards();
    Allowance time = new Allowance(Duration.ofMillis(20));
    for (Iterator<String> names = touched.iterator();
        names.hasNext() && time.remains();
        names.remove()) {
      String name = names.next();
      // One that was evicted meanwhile shows its figures with its next snapshot.
      if (models.isLoaded(name) || cards.all().size() == 1) {
        desk.show(name, models.get(name), cards.isPaused(name));
      }
    }
    desk.answer(
        name ->
            Optional.ofNullable(cards.get(name))
                .map(card -> Detail.of(name, models.get(name), card.paused())));
    long unpublished =
        cards.longestChanged().map(card -> Math.max(0, now - card.changedAt())).orElse(0L);
    desk.show(
        new Load(
            cards.all().size(),
            models.loadedCount(),
            models.heapBytes(),
            room.waiting(),
            unpublished));
  }

  void close() {
    board.close(desk);
  }
}
