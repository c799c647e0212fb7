/** The decoders and encoders. Not part of the API. */
@NullMarked
package io.github.depthmend.io.internal;

import org.jspecify.annotations.NullMarked;
