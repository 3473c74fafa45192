package io.ballast.internal.bytes;

/** A part of a model. Its settings come through its constructor, and the rest through here. */
public interface Stateful {
  /** Writes all that was learnt, and changes nothing. */
  void write(ByteWriter out);

  /** Restores what {@link #write} wrote, into a new part that has the same settings. */
  void read(ByteReader in);

  /** Gives a new part of the same kind all that this one has learnt. */
  default void copyTo(Stateful other) {
    ByteWriter out = new ByteWriter();
    write(out);
    other.read(new ByteReader(out.toBytes()));
  }
}
