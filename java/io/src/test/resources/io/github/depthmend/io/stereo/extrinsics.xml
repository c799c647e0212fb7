<?xml version="1.0"?>
<opencv_storage>
<R type_id="opencv-matrix">
  <rows>3</rows>
  <cols>3</cols>
  <dt>d</dt>
  <data>
    9.9500416527802582e-01 0. 9.9833416646828155e-02 0. 1. 0.
    -9.9833416646828155e-02 0. 9.9500416527802582e-01</data></R>
<T type_id="opencv-matrix">
  <rows>3</rows>
  <cols>1</cols>
  <dt>d</dt>
  <data>
    5.0000000000000003e-02 0. 0.</data></T>
<R1 type_id="opencv-matrix">
  <rows>3</rows>
  <cols>3</cols>
  <dt>d</dt>
  <data>
    9.9500416527802582e-01 0. 9.9833416646827711e-02 0. 1. 0.
    -9.9833416646827711e-02 0. 9.9500416527802582e-01</data></R1>
<R2 type_id="opencv-matrix">
  <rows>3</rows>
  <cols>3</cols>
  <dt>d</dt>
  <data>
    1. 0. -9.9226182825873366e-16 0. 1. 0. 9.9226182825873366e-16 0. 1.</data></R2>
<P1 type_id="opencv-matrix">
  <rows>3</rows>
  <cols>4</cols>
  <dt>d</dt>
  <data>
    84. 0. 1.7279720306396484e+01 0. 0. 84. 2.4879556655883789e+01 0. 0.
    0. 1. 0.</data></P1>
<P2 type_id="opencv-matrix">
  <rows>3</rows>
  <cols>4</cols>
  <dt>d</dt>
  <data>
    84. 0. 1.7279720306396484e+01 4.2000000000000002e+00 0. 84.
    2.4879556655883789e+01 0. 0. 0. 1. 0.</data></P2>
<Q type_id="opencv-matrix">
  <rows>4</rows>
  <cols>4</cols>
  <dt>d</dt>
  <data>
    1. 0. 0. -1.7279720306396484e+01 0. 1. 0. -2.4879556655883789e+01 0.
    0. 0. 84. 0. 0. -20. 0.</data></Q>
</opencv_storage>
