// The shim between the external functions of the IMSCodec modules and the co-process that does their work.
// "imscodec titan" replaces this file.

#ifndef IMSCODEC_SHIM_HH
#define IMSCODEC_SHIM_HH

#include <TTCN3.hh>

#include <string>

namespace imscodec {

struct Module {
  const char* name;
  const CHARSTRING& fingerprint;
};

// A Call is one call of an external function: put each argument, run or attempt it, and get its result.
// An octetstring travels as its octets, and all else as JSON. Every failure is a test case error.
class Call {
 public:
  Call(const Module& module, const char* function);

  void put(const char* name, const OCTETSTRING& value, const TTCN_Typedescriptor_t&);

  template <class T>
  void put(const char* name, const T& value, const TTCN_Typedescriptor_t& type) {
    // Runtime 2 would silently leave out an unbound field, and the codec would take it for zero.
    if (!value.is_value()) {
      TTCN_Logger::begin_event_log2str();
      value.log();
      refuseUnbound(name, TTCN_Logger::end_event_log2str());
    }
    TTCN_Buffer json;
    TTCN_EncDec::set_error_behavior(TTCN_EncDec::ET_ALL, TTCN_EncDec::EB_DEFAULT);
    value.encode(type, json, TTCN_EncDec::CT_JSON, 0);
    add(json.get_data(), json.get_len());
  }

  void run();

  // Is like run, but returns false and the reason if the function refuses its input.
  bool attempt(UNIVERSAL_CHARSTRING& reason);

  void get(OCTETSTRING& value, const TTCN_Typedescriptor_t&);

  template <class T>
  void get(T& value, const TTCN_Typedescriptor_t& type) {
    TTCN_Buffer json;
    json.put_s(result_.size(), reinterpret_cast<const unsigned char*>(result_.data()));
    TTCN_EncDec::set_error_behavior(TTCN_EncDec::ET_ALL, TTCN_EncDec::EB_DEFAULT);
    value.clean_up();
    value.decode(type, json, TTCN_EncDec::CT_JSON);
  }

 private:
  void add(const void* data, size_t size);
  std::string exchange();
  [[noreturn]] void refuseUnbound(const char* name, const CHARSTRING& logged) const;
  [[noreturn]] void fail(const std::string& reason) const;

  const Module& module_;
  const char* function_;
  std::string request_;
  std::string result_;
};

}  // namespace imscodec

#endif
