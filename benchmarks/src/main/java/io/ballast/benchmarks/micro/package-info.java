/** JMH benchmarks of the steps that every sample takes. */
@NullMarked
package io.ballast.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
