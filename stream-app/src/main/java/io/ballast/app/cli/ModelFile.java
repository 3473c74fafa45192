package io.ballast.app.cli;

import io.ballast.app.failure.Failure;
import io.ballast.model.Model;
import io.ballast.model.UnreadableModelException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A model in a file of its own. */
final class ModelFile {
  private static final long LARGEST = 1 << 30;

  private ModelFile() {}

  /**
   * Writes beside the file and then moves, so that a crash never leaves half a model in its place.
   */
  static void write(Path path, byte[] bytes) {
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        Files.write(path, bytes);
        return;
      }
      Path partial = path.resolveSibling(path.getFileName() + ".partial");
      Files.write(partial, bytes);
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw Failure.ofFile("write", path, e);
    }
  }

  /** A file's bytes, once they have been seen to load. */
  static byte[] read(Path path) {
    try {
      if (Files.size(path) > LARGEST) {
        throw new IOException("it is too large to be a model");
      }
      byte[] bytes = Files.readAllBytes(path);
      Model.fromBytes(bytes);
      return bytes;
    } catch (IOException e) {
      throw Failure.ofFile("read", path, e);
    } catch (UnreadableModelException e) {
      throw new Failure(path + " is refused. " + e.getMessage(), e);
    }
  }
}
