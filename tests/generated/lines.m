; Under -g each line says where it comes from. (-O0 -g --library)

(defn share [total people]
  (let [each (div total people)]
    (if (lt? each 10)
        0
        (mul each 2))))

(export share "share" [int int] int)
