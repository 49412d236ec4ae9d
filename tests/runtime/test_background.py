from support import posix_only, python


@posix_only
def test_ctrl_c_waits_until_a_thread_has_started():
    code = """
        import os, signal, threading
        from sepder._runtime import background

        start, ran = threading.Thread.start, []

        def interrupted(thread):
            os.kill(os.getpid(), signal.SIGINT)
            start(thread)

        threading.Thread.start = interrupted
        try:
            background.run([ran.append] * 2, lambda _: None)
        except KeyboardInterrupt:
            print(len(ran), threading.active_count())
    """
    assert python(code) == "2 1\n"
