/** Messages whose schemas lie in a Schema Registry. */
@NullMarked
package io.ballast.app.registry;

import org.jspecify.annotations.NullMarked;
