/* A plug-in from the future or, with NO_SYMBOL, a library that is no plug-in. */
#include <mortlaw/mortlaw.h>

#ifdef NO_SYMBOL
MORTLAW_API const int something_else = 1;
#else
MORTLAW_PLUGIN = {.version = MORTLAW_LAW_VERSION + 1};
#endif
