package io.ballast.internal.bytes;

/** A part of a model. Its settings come through its constructor, and the rest through here. */
public interface Stateful {
  /** Writes all that was learnt, and changes nothing. */
  void write(ByteWriter out);

  /** Restores what {@link #write} wrote, into a new part that has the same settings. */
  void read(ByteReader in);
}
