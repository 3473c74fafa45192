package io.ballast.app.state;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The part of a store whose keys begin with one letter. A key is a name, with or without an index.
 */
final class Table {
  private static final int VERSION = 1;

  private final KeyValueStore<Bytes, byte[]> store;
  private final byte letter;

  Table(KeyValueStore<Bytes, byte[]> store, char letter) {
    this.store = store;
    this.letter = (byte) letter;
  }

  /** A value that leads with the format version. */
  static byte[] value(Consumer<ByteWriter> body) {
    ByteWriter out = new ByteWriter();
    out.writeByte(VERSION);
    body.accept(out);
    return out.toBytes();
  }

  /** Stands after the format version of what {@link #value} gave. */
  static ByteReader open(byte[] value) {
    ByteReader in = new ByteReader(value);
    in.readVersion("stored state", VERSION);
    return in;
  }

  byte @Nullable [] get(String name, long index) {
    return store.get(key(name, index));
  }

  Optional<ByteReader> read(String name) {
    return Optional.ofNullable(get(name, 0)).map(Table::open);
  }

  void put(String name, long index, byte[] value) {
    store.put(key(name, index), value);
  }

  void write(String name, Consumer<ByteWriter> body) {
    put(name, 0, value(body));
  }

  void delete(String name, long index) {
    // The store's own delete reads the old value first.
    store.put(key(name, index), null);
  }

  /** Deletes the values of a name from an index on, up to the first that is missing. */
  void deleteFrom(String name, long first) {
    for (long index = first; get(name, index) != null; index++) {
      delete(name, index);
    }
  }

  long readNumber(String name) {
    return read(name).map(ByteReader::readLong).orElse(0L);
  }

  void writeNumber(String name, long number) {
    write(name, out -> out.writeLong(number));
  }

  void forEach(Consumer<ByteReader> action) {
    try (KeyValueIterator<Bytes, byte[]> all =
        store.prefixScan(new byte[] {letter}, new ByteArraySerializer())) {
      all.forEachRemaining(entry -> action.accept(open(entry.value)));
    }
  }

  private Bytes key(String name, long index) {
    byte[] text = ByteWriter.bytesOf(name);
    return Bytes.wrap(
        ByteBuffer.allocate(1 + text.length + Long.BYTES)
            .put(letter)
            .put(text)
            .putLong(index)
            .array());
  }
}
