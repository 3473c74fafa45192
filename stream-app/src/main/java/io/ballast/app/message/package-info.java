/** What the service reads and writes, as types and as JSON. */
@NullMarked
package io.ballast.app.message;

import org.jspecify.annotations.NullMarked;
