#pragma once

#include <stdexcept>
#include <string>

// Takes the place of std::ostringstream, which brings 100 kB of locales, where Armadillo words a mismatch of sizes.
// Asking for the text throws it, so that no check needs code of its own to hold and destroy a string.
class SizeMessage {
 public:
  SizeMessage& operator<<(const char* words) { return append(words); }
  SizeMessage& operator<<(char letter) { return append(std::string(1, letter)); }
  SizeMessage& operator<<(unsigned size) { return append(std::to_string(size)); }
  [[noreturn]] std::string str() const { throw std::logic_error(text_); }

 private:
  SizeMessage& append(const std::string& words) {
    text_ += words;
    return *this;
  }

  std::string text_;
};
