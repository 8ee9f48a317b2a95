# The native addon as prebuildify builds it for the package. Sources and flags come from the same script as CMake's.
{
  "targets": [
    {
      "target_name": "subspace",
      "sources": ["native/addon.cpp", "<!@(node scripts/native-setting.js units)", "<!@(node scripts/native-setting.js host)"],
      "include_dirs": ["native"],
      "dependencies": ["<!(node -p \"require('node-addon-api').targets\"):node_addon_api_except"],
      "defines": ["NAPI_VERSION=8", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "cflags!": ["-O3"],
      "cflags_cc!": ["-fno-rtti", "-fno-exceptions"],
      "cflags_cc": ["-O2", "<!@(node scripts/native-setting.js flags)"],
      "ldflags": ["<!@(node scripts/native-setting.js link)"],
      "libraries": ["<!@(node scripts/native-setting.js libraries)"]
    }
  ]
}
