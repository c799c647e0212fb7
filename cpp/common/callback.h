// A reference to something callable. Unlike std::function, it never allocates.
#pragma once

namespace depthmend {

// What it refers to must outlive it, so use it for parameters alone.
template <typename... Arguments>
class Callback {
 public:
  template <typename Body>
  Callback(const Body& body)  // NOLINT(google-explicit-constructor)
      : body_(&body), call_([](const void* erased, Arguments... arguments) {
          (*static_cast<const Body*>(erased))(arguments...);
        }) {}

  void operator()(Arguments... arguments) const { call_(body_, arguments...); }

 private:
  const void* body_;
  void (*call_)(const void*, Arguments...);
};

}  // namespace depthmend
