# The addon, for node-gyp. scripts/build-native.mjs runs it where there is no CMake. Keep it in step with CMakeLists.txt.
{
  "variables": {
    "ketvm_werror%": 0,
    "flags": ["-std=gnu++17", "-fexceptions", "-fvisibility=hidden", "-fvisibility-inlines-hidden", "-Wall", "-Wextra"],
  },
  "targets": [
    {
      "target_name": "ketvm",
      "sources": [
        "<!@(node -p \"['', ...fs.readdirSync('native').filter(d => /^[a-z_]+$/.test(d) && d != 'tests').map(d => d + '/')].flatMap(d => fs.readdirSync('native/' + d).filter(f => f.endsWith('.cc')).map(f => 'native/' + d + f)).join(' ')\")",
      ],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS", "NDEBUG"],
      "cflags!": ["-fno-omit-frame-pointer"],
      "cflags_cc!": ["-fno-exceptions", "-fno-rtti", "-fno-strict-aliasing"],
      "cflags_cc": ["<@(flags)"],
      "ldflags": ["-Wl,-z,nodelete"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_ENABLE_CPP_RTTI": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
        "OTHER_CPLUSPLUSFLAGS": ["<@(flags)"],
      },
      "conditions": [
        ["ketvm_werror==1", {"cflags_cc": ["-Werror"], "xcode_settings": {"GCC_TREAT_WARNINGS_AS_ERRORS": "YES"}}],
      ],
    },
  ],
}
