/* What jni.h needs to know about 64-bit Windows. A Linux JDK has only Linux's version of it. */
#pragma once

#define JNIEXPORT __declspec(dllexport)
#define JNIIMPORT __declspec(dllimport)
#define JNICALL

typedef int jint;
typedef long long jlong;
typedef signed char jbyte;
