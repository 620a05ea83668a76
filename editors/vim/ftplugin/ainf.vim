if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1
let b:undo_ftplugin = 'setlocal cindent< commentstring< makeprg< errorformat<'

setlocal cindent commentstring=//\ %s
compiler ainfc
