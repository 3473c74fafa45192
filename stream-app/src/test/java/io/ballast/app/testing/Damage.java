package io.ballast.app.testing;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;

/** Seeded damage to bytes. */
public final class Damage {
  private Damage() {}

  /**
   * A copy that differs: cut short, with bits flipped, with a stretch overwritten, or with one
   * doubled.
   */
  public static byte[] to(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length);
    int length = 1 + random.nextInt(Math.min(8, bytes.length - at));
    byte[] copy = bytes.clone();
    switch (random.nextInt(4)) {
      case 0 -> copy = Arrays.copyOf(bytes, at);
      case 1 -> copy[at] ^= (byte) (1 << random.nextInt(8));
      case 2 -> {
        for (int place = at; place < at + length; place++) {
          copy[place] ^= (byte) (1 + random.nextInt(255));
        }
      }
      default ->
          copy =
              ByteBuffer.allocate(bytes.length + length)
                  .put(bytes, 0, at + length)
                  .put(bytes, at, bytes.length - at)
                  .array();
    }
    return copy;
  }
}
