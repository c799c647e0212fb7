/** The native back end: its JavaCPP binding, and the loading of its library. Not API. */
@NullMarked
package io.github.depthmend.internal.jni;

import org.jspecify.annotations.NullMarked;
