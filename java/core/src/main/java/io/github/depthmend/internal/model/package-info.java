/** Reads and checks model files. Not API. */
@NullMarked
package io.github.depthmend.internal.model;

import org.jspecify.annotations.NullMarked;
