/**
 * The binary forms of events, in internal topics and state stores. Each whole value leads with a
 * version.
 */
@NullMarked
package io.ballast.app.wire;

import org.jspecify.annotations.NullMarked;
