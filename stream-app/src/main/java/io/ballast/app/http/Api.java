package io.ballast.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ballast.app.status.Board;
import io.ballast.app.status.Summary;
import io.ballast.internal.text.Wording;
import java.net.URI;
import java.net.URLDecoder;
import java.util.Comparator;
import java.util.List;

/** The routes under {@code /api/v1}. */
final class Api {
  static final String MODELS = "/api/v1/models";

  private final Instance instance;
  private final Board board;

  private record ModelList(List<Summary> models, List<URI> otherInstances) {}

  Api(Instance instance, Board board) {
    this.instance = instance;
    this.board = board;
  }

  Response models() {
    return Response.json(
        200,
        new ModelList(
            board.summaries().sorted(Comparator.comparing(Summary::model)).toList(),
            instance.peers()));
  }

  /** A model's details, or the way to the instance that has them. */
  Response model(String encodedName) {
    String name = URLDecoder.decode(encodedName.replace("+", "%2B"), UTF_8);
    if (board.has(name)) {
      return board
          .detail(name)
          .map(detail -> Response.json(200, detail))
          .orElseGet(() -> Response.error(503, "The model's task is busy; try again."));
    }
    return instance
        .ownerOf(name)
        .map(
            owner ->
                Response.error(307, "Another instance holds this model.")
                    .with("Location", owner + MODELS + "/" + encodedName))
        .orElseGet(() -> Response.error(404, "There is no model " + Wording.quote(name) + "."));
  }
}
