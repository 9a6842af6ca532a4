chrconf_library(report chrconf_store)
