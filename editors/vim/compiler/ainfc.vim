" :make checks the current model and jumps to what is wrong with it.
if exists('current_compiler')
  finish
endif
let current_compiler = 'ainfc'

CompilerSet makeprg=ainfc\ check\ %:S
CompilerSet errorformat=%f:%l:%c:\ %m
